"""The template, the reader, the result sheets and the write-back."""
