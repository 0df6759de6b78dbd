"""Work on a whole template that many tests repeat is done once. Each caller gets a copy of its own."""

import hashlib
import pickle
from types import SimpleNamespace

from dripudf import _template
from dripudf._headless import evaluator
from dripudf._workbook import reader


def remembered(function, key):
    """For a function of its arguments alone. `key` gives those that matter, or None for a call not worth keeping."""
    answers = {}

    def call(*arguments, **named):
        wanted = key(*arguments, **named)
        if wanted is None:
            return function(*arguments, **named)
        digest = hashlib.sha1(repr(wanted).encode()).digest()
        if digest in answers:
            return pickle.loads(answers[digest])
        answer = function(*arguments, **named)
        answers[digest] = pickle.dumps(answer)
        return answer

    return call


def _large(parts, name):
    if sum(map(len, parts.values())) > 1e6:
        return [(part, hashlib.sha1(data).digest()) for part, data in parts.items() if not part.endswith(".bin")]
    return None


def install(patch):
    patch.setattr(reader, "read", remembered(reader.read, _large))
    patch.setattr(_template, "lay_out", remembered(_template.lay_out, lambda *arguments: arguments))
    patch.setattr(
        _template, "build", remembered(_template.build, lambda inputs=None, lang="en": None if inputs else lang)
    )
    functions = {
        name: SimpleNamespace(for_sheet=remembered(function.for_sheet, lambda *cells: cells))
        for name, function in evaluator.FUNCTIONS.items()
    }
    patch.setattr(evaluator, "FUNCTIONS", functions)
