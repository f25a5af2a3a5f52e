"""From a history to PDs, LGDs and scenarios, and back-tests of them."""
