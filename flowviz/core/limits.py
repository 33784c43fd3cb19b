"""How large an input may be. Past a limit it is refused before any work is done."""

FILE_BYTES = 20_000_000
TRACE_BYTES = 1_000_000_000
LITERAL_BYTES = 1_000_000  # This limits a list or dict written as Python, whose parser is costly.
CELLS = 5_000_000  # This limits a table or a matrix.
COLUMNS = 2_500  # This limits a table, and the number of different attributes of arcs.
NODES = 100_000
ARCS = 500_000
DIGITS = 100  # This limits a numerator or a denominator.
COMMON_DIGITS = 1_000  # This limits a network's common denominator, which its flows may need.
NESTING = 50  # This limits the depth of brackets or elements in a file.
STEPS = 5_000_000  # This limits a built-in algorithm.
STUDENT_STEPS = 20_000  # This limits a user's generator, whose every step is judged.
NUMBERED_NODES = 400  # This limits the editor, and a picture with names and numbers.
NUMBERED_ARCS = 1_200
DRAWN_NODES = 2_000  # This limits the overview, which shows no names or numbers.
DRAWN_ARCS = 8_000


def can_draw(nodes: int, arcs: int) -> bool:
    return nodes <= DRAWN_NODES and arcs <= DRAWN_ARCS
