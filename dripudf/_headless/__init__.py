"""Formulas and workbooks evaluated without Excel. formualizer evaluates each formula; the order is worked out here."""
