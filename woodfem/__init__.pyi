from .analysis.domain import add_to_domain as add_to_domain
from .analysis.loader import import_opensees as import_opensees
from .analysis.result import Result as Result
from .analysis.result import load_result as load_result
from .analysis.run import run as run
from .core.errors import AnalysisError as AnalysisError
from .core.errors import InputError as InputError
from .elements.laws import Bearing as Bearing
from .elements.laws import Elastic as Elastic
from .elements.laws import Gap as Gap
from .elements.laws import Law as Law
from .elements.laws import Multilinear as Multilinear
from .elements.laws import Pinching4 as Pinching4
from .elements.laws import Saws as Saws
from .elements.laws import Slip as Slip
from .loading.analyses import Cyclic as Cyclic
from .loading.analyses import History as History
from .loading.analyses import Pushover as Pushover
from .model.behaviour import Behaviour as Behaviour
from .output.export import export as export
from .output.folder import write_results as write_results
from .output.plots import plot_curve as plot_curve
from .output.plots import plot_deformed as plot_deformed
from .output.plots import plot_model as plot_model
from .structures.files import load as load
from .structures.sheathed_wall.wall import SheathedWall as SheathedWall

__version__: str
