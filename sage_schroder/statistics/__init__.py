"""What a statistic and a condition are."""
