"""The plain geometry of fillets and oil bore outlets, whatever described them."""
