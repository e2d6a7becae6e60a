"""Cities for the travelling salesman, and the files that they are read from."""
