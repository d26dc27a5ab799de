"""Import Matplotlib so that the user's settings cannot stop it. This comes before any other use of it."""

import locale
import os
import sys
from contextlib import suppress

from frpbeam.model.errors import refuse


def load_matplotlib() -> None:
    """Import Matplotlib, whatever backend the user's environment names.

    A plain import would refuse an MPLBACKEND that is not installed, as in a shell that Jupyter started. An
    unreadable matplotlibrc raises an `InputError`.
    """
    if "matplotlib" in sys.modules:
        return
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except (UnicodeError, OSError, locale.Error) as error:
        raise refuse(
            "matplotlibrc", f"stops Matplotlib from starting ({error}); mend it, as UTF-8 text, or remove it"
        ) from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:  # our figures use none, but the user's own may follow them
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend
