"""The parts that all orders of push-relabel share. They are long, so each has a file."""
