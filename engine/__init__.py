"""The mathematics of KrigStrain: arrays in, arrays out, no QGIS.

The names listed here are the public ones, and keep working in later releases. docs/python.md
shows them in use.
"""

from .anova import recommended_order, trend_anova
from .comparison import Contender, compare, contenders_for
from .covariance.model import Covariance, Model, Structure
from .covariance.modelfile import ModelFile, read_model
from .earth.euler import EulerPole, fit_pole
from .empirical import Lags, empirical_variogram
from .errors import Cancelled, KrigStrainError
from .faults.jumps import fault_jumps, fault_pieces
from .faults.network import with_faults
from .field import Estimate, Request, Targets
from .fitting.settings import ModelSettings
from .grid import Box, Grid
from .interpolation import interpolate
from .kriging import Kriging
from .progress import Progress
from .simulation.realisations import realisations
from .solvers.neighbours import Search
from .splines.method import Spline
from .strain import STRAIN_BANDS, STRAIN_ERROR_BANDS, strain_bands
from .survey import Survey
from .tables import TableOptions, read_table
from .trend import trend_residuals
from .validation.crossvalidation import cross_validate
from .validation.folds import ValidationPlan

__all__ = [
    "Box",
    "Cancelled",
    "Contender",
    "Covariance",
    "Estimate",
    "EulerPole",
    "Grid",
    "KrigStrainError",
    "Kriging",
    "Lags",
    "Model",
    "ModelFile",
    "ModelSettings",
    "Progress",
    "Request",
    "STRAIN_BANDS",
    "STRAIN_ERROR_BANDS",
    "Search",
    "Spline",
    "Structure",
    "Survey",
    "TableOptions",
    "Targets",
    "ValidationPlan",
    "compare",
    "contenders_for",
    "cross_validate",
    "empirical_variogram",
    "fault_jumps",
    "fault_pieces",
    "fit_pole",
    "interpolate",
    "read_model",
    "read_table",
    "realisations",
    "recommended_order",
    "strain_bands",
    "trend_anova",
    "trend_residuals",
    "with_faults",
]
