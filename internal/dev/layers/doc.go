// Package layers tests that imports follow the pipeline.
package layers
