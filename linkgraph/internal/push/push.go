// Package push approximates personalized PageRank by the method of Andersen,
// Chung and Lang, in time and memory that depend on the nodes it touches and
// not on the size of the graph.
//
// Each node has a score, which is rank that has settled, and a residual, which
// is rank still on its way. Pushing a node settles a share of its residual and
// passes the rest along its links. No score is ever above the exact one, and
// together they fall short by exactly the sum of the residuals.
package push

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/surfer/surfer/linkgraph"
)

// A Walk is a random walk that restarts at one node, as do its dead ends.
type Walk struct {
	graph   *linkgraph.Graph
	start   linkgraph.Node
	damping float64
	rest    float64 // the share of steps that stay where they are

	cells   table
	epsilon float64
	due     []linkgraph.Node // the nodes that have reached their threshold
}

// Check refuses settings with which a run would not end in reasonable time.
func Check(damping, epsilon float64) error {
	if !(damping > 0 && damping <= 0.9999) {
		return fmt.Errorf("damping must be above 0 and at most 0.9999, not %v", damping)
	}
	if !(epsilon >= 1e-18 && epsilon < 1) {
		return fmt.Errorf("epsilon must be at least 1e-18 and under 1, not %v", epsilon)
	}
	return nil
}

// New returns a walk that follows a link with probability damping.
func New(g *linkgraph.Graph, start linkgraph.Node, damping float64) *Walk {
	w := &Walk{graph: g, start: start, damping: damping, cells: newTable(g)}
	w.cells.at(start).residual = 1
	return w
}

// NewLazy returns a walk that stays put on half of its steps. Its limit is
// that of [New] at damping/(2 - damping).
func NewLazy(g *linkgraph.Graph, start linkgraph.Node, damping float64) *Walk {
	w := New(g, start, damping)
	w.rest = 0.5
	return w
}

// Run pushes until every residual is under epsilon for each of its node's
// links, and follows at most 1/(epsilon·(1 - damping)) links to do so.
// A later run with a smaller epsilon carries on from there.
func (w *Walk) Run(ctx context.Context, epsilon float64) error {
	w.epsilon = epsilon
	w.due = w.due[:0]
	for c := range w.cells.all() {
		if c.residual >= w.threshold(c) {
			w.due = append(w.due, c.node)
		}
	}
	var round []linkgraph.Node
	for len(w.due) > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		round, w.due = w.due, round[:0]
		// In node order, memory is read forwards, and the result does not depend on the table's size.
		slices.Sort(round)
		for _, u := range round {
			w.push(u)
		}
	}
	return nil
}

func (w *Walk) threshold(c *cell) float64 { return w.epsilon * float64(c.cost) }

func (w *Walk) push(u linkgraph.Node) {
	c := w.cells.at(u)
	moving := w.damping * c.residual
	c.score += c.residual - moving
	c.residual = 0
	w.give(c, w.rest*moving)
	moving -= w.rest * moving

	links, weights := w.graph.Out(u), w.graph.Weights(u)
	switch {
	case len(links) == 0:
		w.give(w.cells.at(w.start), moving)
	case weights == nil:
		share := moving / float64(len(links))
		for _, v := range links {
			w.give(w.cells.at(v), share)
		}
	default:
		total := 0.0
		for _, weight := range weights {
			total += float64(weight)
		}
		for i, v := range links {
			w.give(w.cells.at(v), moving*float64(weights[i])/total)
		}
	}
}

// give adds to a residual. A node falls due as it crosses its threshold,
// which happens once between two of its pushes.
func (w *Walk) give(c *cell, rank float64) {
	before, threshold := c.residual, w.threshold(c)
	c.residual += rank
	if before < threshold && c.residual >= threshold {
		w.due = append(w.due, c.node)
	}
}

// Scores yields the nodes with a score above 0, in no useful order.
func (w *Walk) Scores() iter.Seq2[linkgraph.Node, float64] {
	return func(yield func(linkgraph.Node, float64) bool) {
		for c := range w.cells.all() {
			if c.score > 0 && !yield(c.node, c.score) {
				return
			}
		}
	}
}

// Residual returns the L1 distance from the scores to the exact vector.
func (w *Walk) Residual() float64 {
	sum := 0.0
	for c := range w.cells.all() {
		sum += c.residual
	}
	return sum
}
