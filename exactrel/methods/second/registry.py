"""Every second method. For each problem, the first of them that stays within its allowance runs."""

from exactrel.methods.second.blocks import StackMachine
from exactrel.methods.second.elimination import Elimination
from exactrel.methods.second.groups import Mixture
from exactrel.methods.second.k_out_of_n import Occupancy
from exactrel.methods.second.networks import Subnetworks
from exactrel.methods.second.plan import SecondMethod
from exactrel.methods.second.terminals import TerminalSubnetworks
from exactrel.methods.second.transfer import Transfer
from exactrel.methods.second.unions import Survivors
from exactrel.methods.second.weighted import Convolution

_OF_INDEPENDENT: tuple[SecondMethod, ...] = (
    Convolution(),
    Occupancy(),
    Subnetworks(),
    TerminalSubnetworks(),
    StackMachine(),
    Survivors(),
    Transfer(),
    Elimination(),
)

SECOND_METHODS: tuple[SecondMethod, ...] = (*_OF_INDEPENDENT, Mixture(_OF_INDEPENDENT))
