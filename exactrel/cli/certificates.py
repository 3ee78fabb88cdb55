"""The --certificate flag of evaluate and audit."""

import json

from exactrel.certificates.certificate import Certified
from exactrel.cli import common
from exactrel.model.model import Model, input_paths
from exactrel.output.files import write_whole


def write_certificate(path: str, model: Model, certified: Certified) -> None:
    write_whole(path, json.dumps(certified.content) + "\n", input_paths(model))
    common.warn_of(certified.remarks)
