"""From a pressure curve to rod forces, alternating loads and torsional vibration."""
