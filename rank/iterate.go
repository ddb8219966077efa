package rank

import (
	"context"
	"fmt"
	"math"
)

const (
	maxIterations = 100_000
	// patience is how many iterations may pass without a new least change.
	patience = 1000
	// margin leaves a part of the tolerance for rounding, also that of weights to float32.
	margin = 0.9
	// noise is a change that rounding alone can keep up.
	noise = 2e-15
)

// iterate calls step until the scores are good enough. A step returns its
// change: the L1 length of the power step that leads to the current scores.
func (s settings) iterate(ctx context.Context, step func() (change float64, err error)) (Result, error) {
	var r Result
	least, leastAt, previous := math.Inf(1), 0, math.Inf(1)
	for {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		change, err := step()
		if err != nil {
			return Result{}, err
		}
		r.Iterations++
		r.Error, previous = s.errorAfter(change, previous), change
		if s.progress != nil {
			s.progress(r.Iterations, r.Error)
		}
		if change < least*(1-1e-9) {
			least, leastAt = change, r.Iterations
		}
		switch {
		case s.iterations > 0:
			if r.Iterations == s.iterations {
				return r, nil
			}
		case change <= noise,
			s.damping < 1 && r.Error <= margin*s.tolerance,
			s.damping == 1 && r.Error <= s.tolerance/100 && change <= s.tolerance/1000: // an estimate needs room
			return r, nil
		case r.Iterations == maxIterations || r.Iterations-leastAt == patience:
			return Result{}, fmt.Errorf("%w: after %d iterations they still change by %.2g", ErrNoConvergence, r.Iterations, change)
		}
	}
}

// errorAfter returns the distance that is left to go. Each power step is
// shorter than the last by the damping at least, so all that follow add up to
// no more than this. Without damping, the latest two steps give an estimate.
func (s settings) errorAfter(change, previous float64) float64 {
	if s.damping < 1 {
		return min(change*s.damping/(1-s.damping), 2)
	}
	if change >= previous {
		return change
	}
	return max(change, min(change*change/(previous-change), 2))
}
