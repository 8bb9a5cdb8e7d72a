package search

// spacerStrategies lists the strategies whose candidates come from Spacer.
func spacerStrategies() []Strategy { return nil }
