"""Prints one sheet of a workbook as openpyxl reads it: a line a row, each cell as type:value."""

import datetime
import sys

import openpyxl


def describe(cell):
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return "date:" + (value + datetime.timedelta(milliseconds=500)).strftime("%Y-%m-%d %H:%M")
    if isinstance(value, datetime.timedelta):
        return f"minutes:{value.total_seconds() / 60:g}"
    if cell.data_type == "n":
        return f"number:{value:g}"
    return ("formula:" if cell.data_type == "f" else "text:") + str(value).replace("\n", "\\n")


def main():
    workbook = openpyxl.load_workbook(sys.argv[1])
    if len(sys.argv) == 2:
        print("|".join(workbook.sheetnames))
        return
    for row in workbook[sys.argv[2]].iter_rows():
        print("|".join(describe(cell) for cell in row).rstrip("|"))


main()
