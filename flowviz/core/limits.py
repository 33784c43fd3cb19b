"""How large an input may be. Past a limit it is refused before any work is done."""

FILE_BYTES = 20_000_000
TRACE_BYTES = 1_000_000_000
LITERAL_BYTES = 1_000_000  # of a list or dict written as Python, whose parser is costly
CELLS = 5_000_000  # of a table or a matrix
COLUMNS = 2_500  # of a table, and different attributes of arcs
NODES = 100_000
ARCS = 500_000
DIGITS = 100  # of a numerator or a denominator
COMMON_DIGITS = 1_000  # of the common denominator of a network, which its flows may need
NESTING = 50  # of brackets or elements in a file
STEPS = 5_000_000  # of a built-in algorithm
STUDENT_STEPS = 20_000  # of a user's generator, whose every step is judged
NUMBERED_NODES = 400  # of a picture with names and numbers, and of the editor
NUMBERED_ARCS = 1_200
DRAWN_NODES = 2_000  # of the overview, which has none
DRAWN_ARCS = 8_000


def can_draw(nodes: int, arcs: int) -> bool:
    return nodes <= DRAWN_NODES and arcs <= DRAWN_ARCS
