"""Dynamic fault trees, which Storm reads as Galileo files."""

from pathlib import Path
from tempfile import TemporaryDirectory

import stormpy
import stormpy.dft
from protocol import Json, require, serve
from stormpy.exceptions import StormError


def answer(case: Json) -> Json:
    require("galileo" in case)
    is_mttf = case["quantity"] == "mttf"
    query = 'Tmin=? [F "failed"]' if is_mttf else f'Pmin=? [F<={case["time"]} "failed"]'
    with TemporaryDirectory() as folder:
        path = Path(folder, "tree.dft")
        path.write_text(case["galileo"])
        try:
            tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(path))
            [value] = stormpy.dft.analyze_dft(tree, stormpy.parse_properties(query))
        except (StormError, RuntimeError) as error:
            return {"error": str(error)}
    return {"mttf" if is_mttf else "unreliability": str(value)}


if __name__ == "__main__":
    serve(answer)
