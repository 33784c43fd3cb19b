"""The public Network and Trace, and the functions that make them."""
