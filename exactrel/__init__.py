"""The reliability of multi-state systems, exactly.

The names in `__all__` are the public API. Every submodule but `strategies` is private.
"""

from exactrel._version import __version__
from exactrel.analysis.bounds import Bounds, bounds
from exactrel.analysis.closed_form import closed_form
from exactrel.analysis.distribution import Distribution, distribution
from exactrel.analysis.evaluate import Result, evaluate
from exactrel.analysis.gaussian import Gaussian, gaussian
from exactrel.analysis.generating_function import GeneratingFunction, generating_function
from exactrel.analysis.importance import Importance, importance
from exactrel.analysis.properties import Properties, Witness, properties
from exactrel.analysis.rsdp_terms import rsdp_terms
from exactrel.analysis.vectors import Vectors, vectors
from exactrel.certificates.certificate import certificate
from exactrel.claims.casebooks import casebook
from exactrel.claims.verdicts import Finding, audit
from exactrel.conformance.report import Report
from exactrel.conformance.run import conform
from exactrel.design.allocation import Allocation
from exactrel.design.optimize import optimize
from exactrel.design.optimum import Optimum
from exactrel.design.screening import Screened, screen
from exactrel.errors import DisagreementError, ExactrelError, InputError, LimitError
from exactrel.formats.model_file import build, load
from exactrel.methods.limits import Limits
from exactrel.model.model import Model
from exactrel.numbers.polynomial import Formula
from exactrel.numbers.value import Value
from exactrel.parallel import Workers

__all__ = [
    "Allocation",
    "Bounds",
    "DisagreementError",
    "Distribution",
    "ExactrelError",
    "Finding",
    "Formula",
    "Gaussian",
    "GeneratingFunction",
    "Importance",
    "InputError",
    "LimitError",
    "Limits",
    "Model",
    "Optimum",
    "Properties",
    "Report",
    "Result",
    "Screened",
    "Value",
    "Vectors",
    "Witness",
    "Workers",
    "__version__",
    "audit",
    "bounds",
    "build",
    "casebook",
    "certificate",
    "closed_form",
    "conform",
    "distribution",
    "evaluate",
    "gaussian",
    "generating_function",
    "importance",
    "load",
    "optimize",
    "properties",
    "rsdp_terms",
    "screen",
    "vectors",
]
