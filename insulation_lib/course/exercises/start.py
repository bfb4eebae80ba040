"""The exercise of 00_start_here."""

import insulation_lib as ins

from ...language import phrase
from ...workbook.answers import Question


def first_pipe() -> Question:
    def loss(*layers: ins.Layer, fluid: float = 150) -> float:
        return ins.solve(ins.Pipe.nominal(2), layers, fluid, ins.Air(20), emissivity=0.1).heat_flow

    slips = {
        phrase("keeping the example's thickness"): loss(ins.Layer(0.025, "rock wool")),
        phrase("keeping the example's fluid temperature"): loss(
            ins.Layer(0.04, "rock wool"), fluid=90
        ),
    }
    hint = phrase("Give the thickness in metres. The answer is the heat_flow of the result.")
    return Question(loss(ins.Layer(0.04, "rock wool")), "W/m", slips, hint)


QUESTIONS = {"0.1": first_pipe}
