"""What every layer shares: errors, findings, exact numbers, and the reading of typed text."""
