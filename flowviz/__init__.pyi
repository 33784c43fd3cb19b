# The public names. Editors and type checkers read this file, and so does __init__.py.

from .api.follow import follow as follow
from .api.load import load as load, load_trace as load_trace, parse as parse
from .api.network import Network as Network
from .api.run import run as run
from .api.trace import NoOptimum as NoOptimum, Trace as Trace
from .core.errors import FlowvizError as FlowvizError
from .core.events import (
    Balance as Balance,
    Moves as Moves,
    Pull as Pull,
    Push as Push,
    Relabel as Relabel,
    SetLabels as SetLabels,
)
from .core.network import Arc as Arc
from .core.state import State as State
from .gallery import example as example, examples as examples, family as family
from .homework.assignments.grading import grade as grade
from .homework.assignments.sheets import sheets as sheets
from .homework.check import check as check
from .homework.counterexamples import (
    assert_correct as assert_correct,
    find_counterexample as find_counterexample,
    first_difference as first_difference,
)
from .homework.panels.assignment import assignment as assignment
from .homework.panels.practice import practice as practice
from .homework.panels.quiz import quiz as quiz
from .methods.parts.karzanov import Freeze as Freeze
from .methods.parts.parallel import Deliver as Deliver
from .methods.parts.wave import Block as Block
from .player.compare import compare as compare
from .player.editor.widget import edit as edit
from .player.explorer import explore as explore
from .player.export import export as export
from .player.growth import growth as growth
from .player.page import page as page
from .player.widget import Player as Player, show as show

__version__: str
