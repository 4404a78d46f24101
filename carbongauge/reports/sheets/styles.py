"""How each kind of cell on a result sheet looks, as XlsxWriter's format properties."""

from ...model.look import AMBER, DARK_GREY, FONT, GREY, LINE, NAVY, RED, TEAL

Style = dict[str, str | int | bool]

_BASE: Style = {"font_name": FONT, "font_size": 10, "valign": "top"}
_CELL: Style = {**_BASE, "valign": "vcenter", "bottom": 1, "bottom_color": LINE}
_WORDS: Style = {**_CELL, "text_wrap": True, "align": "left", "indent": 1}
_TOTAL: Style = {"bold": True, "bg_color": GREY, "top": 1, "top_color": NAVY}
_HEAD: Style = {**_WORDS, "bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "valign": "vcenter"}
_PLAIN: Style = {**_BASE, "text_wrap": True}
_NUMBERS = {
    "tonnes": "#,##0;-#,##0;–",
    "small tonnes": "#,##0.00;-#,##0.00;–",
    "change": "+#,##0;-#,##0;–",
    "small change": "+#,##0.00;-#,##0.00;–",
    "amount": "#,##0.00",
    "number": "General",
    "factor": "0.0########",
    "intensity": "#,##0.000",
    "percent": "0.0%;-0.0%;–",
    "percent change": "+0.0%;-0.0%;–",
    "dollars": '"$"#,##0',
}

STYLES: dict[str, Style] = {
    "title": {**_BASE, "font_size": 17, "bold": True, "font_color": NAVY, "valign": "vcenter"},
    "subtitle": {**_PLAIN, "font_color": "#4A5058"},
    "heading": {**_BASE, "font_size": 12, "bold": True, "font_color": TEAL, "valign": "bottom"},
    "note": {**_PLAIN, "font_size": 9, "font_color": "#4A5058"},
    "plain": _PLAIN,
    "status": {**_PLAIN, "bold": True, "font_color": TEAL, "valign": "vcenter"},
    "headline": {**_BASE, "font_size": 22, "bold": True, "font_color": NAVY, "bg_color": GREY, "valign": "vcenter"}
    | {"num_format": '#,##0" t CO2-e"', "align": "left", "indent": 1},
    "small headline": {**_BASE, "font_size": 22, "bold": True, "font_color": NAVY, "bg_color": GREY}
    | {"valign": "vcenter", "num_format": '#,##0.00" t CO2-e"', "align": "left", "indent": 1},
    "panel": {**_BASE, "bg_color": GREY, "font_color": "#4A5058", "align": "left", "indent": 1},
    "panel warning": {**_BASE, "bg_color": GREY, "bold": True, "font_color": AMBER, "valign": "vcenter"},
    "panel right": {**_BASE, "bg_color": GREY, "font_color": "#4A5058", "align": "right"},
    "head": _HEAD,
    "head right": {**_HEAD, "align": "right", "indent": 0},
    "text": _WORDS,
    "line": {**_WORDS, "text_wrap": False, "shrink": True},
    "muted": {**_WORDS, "font_color": DARK_GREY},
    "muted right": {**_CELL, "font_color": DARK_GREY, "align": "right"},
    "link": {**_WORDS, "text_wrap": False, "shrink": True, "font_color": TEAL, "underline": 1},
    "error": {**_WORDS, "bold": True, "font_color": RED},
    "warning": {**_WORDS, "bold": True, "font_color": AMBER},
    "total": _WORDS | _TOTAL,
    "year": {**_WORDS, "num_format": "0"},
    "bare": {},
    "bare true or false": {},
    "bare percent": {"num_format": "0.00%"},
    **{name: {**_CELL, "num_format": form} for name, form in _NUMBERS.items()},
    **{f"total {name}": {**_CELL, **_TOTAL, "num_format": form} for name, form in _NUMBERS.items()},
    **{
        f"panel {name}": {**_BASE, "bg_color": GREY, "font_size": 12, "valign": "vcenter", "num_format": _NUMBERS[name]}
        for name in ("tonnes", "small tonnes")
    },
}
HEADS = ("head", "head right", "panel right")  # the styles that name a column
ALERT: Style = {"font_color": "#FFFFFF", "bg_color": RED}
