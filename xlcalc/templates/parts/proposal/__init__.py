"""What the client's pages of ``design`` and ``offgrid`` share.

``words.csv`` has every word that a client reads. ``words`` puts it in the workbook, ``figures``
writes numbers in the client's language, ``wording`` joins the two into lists and paragraphs, and
``layout`` sets those on pages.
"""

from xlcalc.templates.parts.proposal.inputs import INPUTS, LINES
from xlcalc.templates.parts.proposal.layout import PrintedColumn, add_printed_table

__all__ = ["INPUTS", "LINES", "PrintedColumn", "add_printed_table"]
