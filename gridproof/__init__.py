"""An executable, machine-checked reference for robot dispersion on grids."""

__version__ = "0.1.0"
