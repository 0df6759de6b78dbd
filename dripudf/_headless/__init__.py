"""Formulas and workbooks evaluated without Excel: formualizer parses, and IronCalc has most built-in functions."""
