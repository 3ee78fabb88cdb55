"""A network model as a networkx graph."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from exactrel.errors import InputError
from exactrel.model.model import Model
from exactrel.structures.general_network import GeneralNetwork
from exactrel.structures.network import Network


def network_graph(model: Model, states: Sequence[int], from_state: int) -> Any:
    import networkx

    network, names, copies = model.structure, model.component_names, model.copies
    if not isinstance(network, Network | GeneralNetwork):
        raise InputError(f"this needs a 'network' system, not a {network.kind!r} one")
    has_arcs = any(link.directed for link in network.links)
    graph = (networkx.MultiDiGraph if has_arcs else networkx.MultiGraph)()

    def attributes(position: int) -> dict[str, Any]:
        state = states[position]
        capacity = Fraction(copies[position].outputs(from_state)[state][0])
        return {"component": names[position], "state": state, "capacity": capacity}

    if isinstance(network, Network):
        graph.graph.update(source=network.source, sink=network.sink)
        graph.add_nodes_from((network.source, network.sink))
    else:
        graph.graph.update(network.terminal_keys)
        graph.add_nodes_from(network.terminals)
        graph.add_nodes_from((node, attributes(at)) for node, at in network.node_positions)
    for tail, head, position, directed in network.links:
        graph.add_edge(tail, head, **attributes(position), directed=directed)
    return graph
