"""`python -m flowviz`."""

from .cli import main

main(prog_name="flowviz")
