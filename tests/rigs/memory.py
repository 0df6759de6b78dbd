"""Reading or laying out a whole template, done once for the tests that ask for `remembering`."""

import hashlib
import pickle

from dripudf import _template
from dripudf._workbook import reader


def remembered(function, key):
    """For a function of its arguments alone. Each caller gets a copy of the answer.

    `key` gives those that matter, or None for a call not worth keeping.
    """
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


_READ, _LAY_OUT = remembered(reader.read, _large), remembered(_template.lay_out, lambda *arguments: arguments)


def install(patch):
    patch.setattr(reader, "read", _READ)
    patch.setattr(_template, "lay_out", _LAY_OUT)
