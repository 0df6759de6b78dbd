"""One design job, from what was typed to its verdicts and materials. The design sheets only show it.

`record` is the job as typed, and `reading` makes it from cells. `dripline` chooses the dripline's figures, `row` and
`block` solve, and `operation` adds flushing and hours. Each gives `findings`, from which the verdicts follow.
`results` puts all of it under labels, and `functions` gives those to a sheet or to Python.
"""
