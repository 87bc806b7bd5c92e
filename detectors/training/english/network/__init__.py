"""Training the edit tagger. All but `labels` needs PyTorch."""
