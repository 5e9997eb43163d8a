"""The Processing provider: algorithms that read layers, call the engine and write."""
