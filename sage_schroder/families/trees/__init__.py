"""Di-sk trees."""
