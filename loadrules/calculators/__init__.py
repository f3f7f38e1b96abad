"""Pure calculators: validated inputs and rules in, a result out. No files and no clock."""
