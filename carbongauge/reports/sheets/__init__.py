"""The result sheets. Each is built as a `SheetPage` of plain values, which is rendered, or compared by an audit."""
