"""Excel's own words for what the button reads and sets: in COM, and in AppleScript."""

from typing import NamedTuple


class Constant(NamedTuple):
    com: int
    apple: str


class Colour(str):
    """Such as "#1F4E5F". Each system wants it in another form."""


PROPERTIES = {
    # Of cells.
    "formulas": ("Formula", "formula"),
    "is_merged": ("MergeCells", "merge_cells"),
    "number_format": ("NumberFormatLocal", "number_format_local"),
    "fill": ("Interior.Color", "interior_object.color"),
    "align": ("HorizontalAlignment", "horizontal_alignment"),
    "valign": ("VerticalAlignment", "vertical_alignment"),
    "wrap": ("WrapText", "wrap_text"),
    "indent": ("IndentLevel", "indent_level"),
    "width": ("ColumnWidth", "column_width"),
    "height": ("RowHeight", "row_height"),
    "left": ("Left", "left_position"),
    "top": ("Top", "top"),
    "page_break": ("EntireRow.PageBreak", "entire_row.page_break"),
    "font": ("Font.Name", "font_object.name"),
    "size": ("Font.Size", "font_object.font_size"),
    "bold": ("Font.Bold", "font_object.bold"),
    "italic": ("Font.Italic", "font_object.italic"),
    "underline": ("Font.Underline", "font_object.underline"),
    "colour": ("Font.Color", "font_object.color"),
    "struck": ("Font.Strikethrough", "font_object.strikethrough"),
    "raised": ("Font.Superscript", "font_object.superscript"),
    "lowered": ("Font.Subscript", "font_object.subscript"),
    # Of a border.
    "border_colour": ("Color", "color"),
    "border_style": ("LineStyle", "line_style"),
    # Of a workbook, a sheet, a table or a name.
    "name": ("Name", "name"),
    "date1904": ("Date1904", "date_1904"),
    "is_structure_protected": ("ProtectStructure", "protect_structure"),
    "is_protected": ("ProtectContents", "protect_contents"),
    "has_filter": ("AutoFilterMode", "autofilter_mode"),
    "has_totals": ("ShowTotals", "total"),
    "visible": ("Visible", "visible"),
    "landscape": ("PageSetup.Orientation", "page_setup_object.page_orientation"),
    "zoom": ("PageSetup.Zoom", "page_setup_object.zoom"),
    "pages_wide": ("PageSetup.FitToPagesWide", "page_setup_object.fit_to_pages_wide"),
    "pages_tall": ("PageSetup.FitToPagesTall", "page_setup_object.fit_to_pages_tall"),
    "print_area": ("PageSetup.PrintArea", "page_setup_object.print_area"),
    "title_rows": ("PageSetup.PrintTitleRows", "page_setup_object.print_title_rows"),
    "paper": ("PageSetup.PaperSize", ""),
    # Of a window.
    "gridlines": ("DisplayGridlines", "display_gridlines"),
    "frozen": ("FreezePanes", "freeze_panes"),
    "scroll_row": ("ScrollRow", "scroll_row"),
    "scroll_column": ("ScrollColumn", "scroll_column"),
    "split_row": ("SplitRow", "split_row"),
    "split_column": ("SplitColumn", "split_column"),
    # Of a chart, its axes and its series.
    "chart_type": ("ChartType", "chart_type"),
    "has_title": ("HasTitle", "has_title"),
    "chart_title": ("ChartTitle.Text", "chart_title.chart_title_text"),
    "has_legend": ("HasLegend", "has_legend"),
    "legend_position": ("Legend.Position", "legend_object.position"),
    "visible_cells_only": ("PlotVisibleOnly", "plot_visible_only"),
    "gap": ("GapWidth", "gap_width"),
    "overlap": ("Overlap", "overlap"),
    "axis_title": ("AxisTitle.Text", "axis_title.axis_title_text"),
    "axis_format": ("TickLabels.NumberFormatLocal", "tick_labels.number_format_local"),
    "minimum": ("MinimumScale", "minimum_scale"),
    "label_position": ("TickLabelPosition", "tick_label_position"),
    "reversed": ("ReversePlotOrder", "reverse_plot_order"),
    "series_formula": ("Formula", "formula"),
    "series_categories": ("XValues", "xvalues"),
    "series_values": ("Values", "series_values"),
    "has_fill": ("Format.Fill.Visible", "chart_format.fill_format.visible"),
    "has_line": ("Format.Line.Visible", "chart_format.line_format.visible"),
    "bar_colour": ("Interior.Color", "chart_format.fill_format.fore_color"),
    "line_colour": ("Format.Line.ForeColor.RGB", "chart_format.line_format.fore_color"),
    "dash": ("Format.Line.DashStyle", "border.line_style"),
    "inverts_negatives": ("InvertIfNegative", "invert_if_negative"),
    "has_labels": ("HasDataLabels", "has_data_labels"),
}
"""Each property's path in COM and in AppleScript. An empty one is left as it is on that system."""

ALIGN = {
    "left": Constant(-4131, "horizontal_align_left"),
    "center": Constant(-4108, "horizontal_align_center"),
    "right": Constant(-4152, "horizontal_align_right"),
}
VALIGN = {
    "top": Constant(-4160, "vertical_alignment_top"),
    "center": Constant(-4108, "vertical_alignment_center"),
    "bottom": Constant(-4107, "vertical_alignment_bottom"),
}
UNDERLINED = Constant(2, "underline_style_single")
CONTINUOUS, BETWEEN_ROWS = Constant(1, "continuous"), Constant(12, "inside_horizontal")
LANDSCAPE, PORTRAIT = Constant(2, "landscape"), Constant(1, "portrait")
MANUAL_BREAK = Constant(-4135, "page_break_manual")

CONSTANT_CELLS = Constant(2, "cell_type_constants")
FORMULA_CELLS = Constant(-4123, "cell_type_formulas")
VISIBLE_CELLS = Constant(12, "cell_type_visible")

CHART_TYPES = {
    ("bar", False): Constant(57, "bar_clustered"),
    ("bar", True): Constant(58, "bar_stacked"),
    ("column", False): Constant(51, "column_clustered"),
    ("column", True): Constant(52, "column_stacked"),
    ("line", False): Constant(4, "line_chart"),
    ("line", True): Constant(63, "line_stacked"),
}
"""By the kind of chart, and whether it is stacked."""
CATEGORY_AXIS, VALUE_AXIS = Constant(1, "category_axis"), Constant(2, "value_axis")
LEGEND_BELOW = Constant(-4107, "legend_position_bottom")
LABELS_LOW = Constant(-4134, "tick_label_position_low")
DASHES = {
    "round_dot": Constant(3, "dot"),
    "dash": Constant(4, "dash"),
    "dash_dot": Constant(5, "dash_dot"),
    "long_dash": Constant(7, "dash"),
}

REGIONAL = {
    "general": Constant(26, "general_format_name"),
    "decimal": Constant(3, "decimal_separator"),
    "thousands": Constant(4, "thousands_separator"),
    "list_separator": Constant(5, "list_separator"),
    "year": Constant(19, "year_code"),
    "month": Constant(20, "month_code"),
    "day": Constant(21, "day_code"),
    "hour": Constant(22, "hour_code"),
    "minute": Constant(23, "minute_code"),
    "second": Constant(24, "second_code"),
}
"""The settings that make up a `Dialect`."""
