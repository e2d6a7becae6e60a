"""What the cities, the tour operators and `applications.tsp` share."""
