"""What every part needs: arguments, the environment, the budget and progress."""
