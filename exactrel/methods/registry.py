"""Every method. The automatic choice, cross-checks, tests, proofs and docs all read this list."""

from exactrel.errors import InputError, unknown
from exactrel.methods.blocks.composition import Composition
from exactrel.methods.diagrams.method import DecisionDiagram
from exactrel.methods.enumeration import Enumeration
from exactrel.methods.grouped import Conditioning
from exactrel.methods.k_out_of_n.binary import BarlowHeidtmann, Binomial, Rushdi
from exactrel.methods.k_out_of_n.huang import Huang
from exactrel.methods.k_out_of_n.multinomial import Multinomial
from exactrel.methods.k_out_of_n.nested_counts import NestedCounts
from exactrel.methods.k_out_of_n.recursions import TianIdentical, TianIndependent, ZuoTian
from exactrel.methods.method import Method
from exactrel.methods.networks.frontier import FrontierSweep
from exactrel.methods.ugf import UniversalGeneratingFunction
from exactrel.methods.unions.methods import Aven, InclusionExclusion, Rsdp, TunedRsdp
from exactrel.methods.weighted.product_tree import ProductTree
from exactrel.methods.weighted.recursions import LiZuo, WuChen
from exactrel.methods.weighted.unified import Unified

ENUMERATION = Enumeration()

_OF_INDEPENDENT: tuple[Method, ...] = (
    ENUMERATION,
    ProductTree(),
    UniversalGeneratingFunction(),
    WuChen(),
    LiZuo(),
    Unified(),
    Composition(),
    NestedCounts(),
    Binomial(),
    BarlowHeidtmann(),
    Rushdi(),
    Huang(),
    ZuoTian(),
    TianIdentical(),
    TianIndependent(),
    Multinomial(),
    FrontierSweep(),
    InclusionExclusion(),
    Aven(),
    Rsdp(),
    TunedRsdp(),
    DecisionDiagram(),
)

METHODS: tuple[Method, ...] = (*_OF_INDEPENDENT, Conditioning(_OF_INDEPENDENT))


def find_method(name: str) -> Method:
    for method in METHODS:
        if method.name == name:
            return method
    raise InputError(unknown("method", str(name), (method.name for method in METHODS)))
