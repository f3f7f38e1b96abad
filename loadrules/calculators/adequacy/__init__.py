"""Resource adequacy under Manual 20, revision 4. Probabilities are in floats."""
