"""Prints what a screen reader finds in Flowplan's windows: a line a control, as role|name|focused."""

import pyatspi

CONTROLS = {"push button", "toggle button", "check box", "radio button", "combo box", "text", "entry",
            "spin button", "table", "table cell", "page tab"}


def walk(accessible):
    if accessible.getRoleName() in CONTROLS:
        focused = accessible.getState().contains(pyatspi.STATE_FOCUSED)
        name = accessible.name.replace("\n", " ")
        print(f"{accessible.getRoleName()}|{name}|{'focused' if focused else ''}")
    for child in accessible:
        if child is not None:
            walk(child)


for application in pyatspi.Registry.getDesktop(0):
    if application is not None:
        walk(application)
