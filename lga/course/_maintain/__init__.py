"""For maintainers: rebuilding what is generated from the notebooks."""
