"""A lender's file as one typed table."""
