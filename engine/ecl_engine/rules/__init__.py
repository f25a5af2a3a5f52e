"""A rules engine over rows that belong to groups. It knows no business."""
