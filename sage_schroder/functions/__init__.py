"""Users' functions as values: sent to a worker, copied with their variables, or stored."""
