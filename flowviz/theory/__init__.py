"""What the papers prove, as checks on a state. Nothing here calls the algorithm it judges."""
