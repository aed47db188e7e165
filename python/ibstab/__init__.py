"""The largest stable time step of an immersed boundary simulation."""
from ._deck import Report, deck
from ._library import Error, InvalidError, NoLimitError, NotConvergedError, version
from ._sheet import sheet
from ._structure import Limit, Structure, critical_step

__all__ = ["Error", "InvalidError", "Limit", "NoLimitError", "NotConvergedError", "Report", "Structure",
           "critical_step", "deck", "sheet"]
__version__ = version()
