"""An executable, machine-checked reference for robot dispersion on grids."""

from gridproof.shadowing import refuse_shadowed_packages

refuse_shadowed_packages()

__version__ = "0.1.0"
