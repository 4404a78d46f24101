"""A number field's limits, in words."""

from .schema import LARGEST, Field
from .wording import format_number


def allowed_numbers(field: Field) -> str:
    """Such as "a whole number from 1 to 200"."""
    noun = "a whole number" if field.whole else "a number"
    low, high = (
        format_number(limit).replace(",", "" if field.whole else ",") for limit in (field.minimum, field.maximum)
    )
    if field.maximum < LARGEST:
        return f"{noun} above 0, up to {high}" if field.positive else f"{noun} from {low} to {high}"
    if field.positive:
        return f"{noun} above 0"
    return f"{noun}, {low} or more" if field.minimum > -LARGEST else noun
