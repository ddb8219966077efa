package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/surfer/surfer/internal/output"
	"github.com/surfer/surfer/linkgraph"
	"github.com/surfer/surfer/linkgraph/proximity"
)

type relatedFlags struct {
	method   string
	walk     proximity.Options
	sameSide bool
}

func (a *app) relatedCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "related NODE",
		Short: "List the pages or nodes nearest to one, going by links",
		Long: `List the pages or nodes nearest to one, going by links.

ppr is a random walk that follows links and restarts at NODE, as it does at dead
ends: personalized PageRank. The other methods count the neighbours that two
nodes share, and take links as undirected.`,
		Example: `  surfer related https://docs.example.org/sql-vacuum.html
  surfer related --graph links.tsv --method jaccard Zebra
  surfer related --graph authors-conferences.tsv --undirected --same-side ICDM`,
		Args: needsNode,
	}
	var f relatedFlags
	source := a.contentFlags(cmd)
	choiceFlag(cmd, &f.method, "method", "how to measure nearness", "ppr", "common-neighbors", "jaccard", "adamic-adar")
	walkFlags(cmd, &f.walk.Damping, 0.85, &f.walk.Epsilon, "small enough for a total error under 1e-6")
	cmd.Flags().BoolVar(&f.sameSide, "same-side", false, "in a bipartite graph, list only nodes of NODE's kind")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return source.with(func(g *namedGraph) error { return a.related(cmd.Context(), g, args[0], f) })
	}
	return cmd
}

func needsNode(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usagef("give one URL or node name, in quotes if it has spaces")
	}
	return nil
}

type relatedReport struct {
	Node       string        `json:"node"`
	Method     string        `json:"method"`
	Undirected bool          `json:"undirected,omitzero"`  // the walk had to ignore direction
	ErrorBound float64       `json:"error_bound,omitzero"` // on the L1 distance to the exact scores
	Results    []relatedNode `json:"results"`
}

type relatedNode struct {
	Node  string  `json:"node"`
	Score float64 `json:"score"`
	Title string  `json:"title,omitzero"`
}

func (a *app) related(ctx context.Context, g *namedGraph, name string, f relatedFlags) error {
	start, err := g.find(name)
	if err != nil {
		return err
	}
	report := relatedReport{Node: g.Name(start), Method: f.method, Results: []relatedNode{}}
	var matches []proximity.Match
	switch f.method {
	case "common-neighbors":
		matches = proximity.CommonNeighbors(g.Graph, start)
	case "jaccard":
		matches = proximity.Jaccard(g.Graph, start)
	case "adamic-adar":
		matches = proximity.AdamicAdar(g.Graph, start)
	default:
		if matches, err = a.walkFrom(ctx, g.Graph, start, f.walk, &report); err != nil {
			return err
		}
	}
	if f.sameSide {
		if matches, err = proximity.SameSide(g.Graph, start, matches); err != nil {
			return fmt.Errorf("%w; leave out --same-side", err)
		}
	}
	if len(matches) == 0 {
		a.console.Notef("Nothing is near %s by this method.%s", report.Node, g.menusHint())
	}
	for _, m := range first(matches, a.limitOr(10)) {
		report.Results = append(report.Results, relatedNode{g.Name(m.Node), m.Score, g.title(m.Node)})
	}
	columns := g.withTitle("score", "node")
	return a.out.Result(report, output.TableOf(report.Results, func(r relatedNode) []any {
		return []any{r.Score, r.Node, r.Title}[:len(columns)]
	}, columns...))
}

// walkFrom returns the other nodes by personalized PageRank, and notes in the report how it got them.
func (a *app) walkFrom(ctx context.Context, g *linkgraph.Graph, start linkgraph.Node, opts proximity.Options, report *relatedReport) ([]proximity.Match, error) {
	leadsOn := func(u linkgraph.Node) bool { return len(g.Out(u)) > 0 }
	switch {
	case !leadsOn(start) && len(g.Reverse().Out(start)) > 0:
		a.console.Notef("%s links to nothing, so the walk follows links both ways.", report.Node)
		g, report.Undirected = g.Undirected(), true
	case leadsOn(start) && !slices.ContainsFunc(g.Out(start), leadsOn):
		a.console.Notef("%s links only to dead ends; --undirected lets the walk go further.", report.Node)
	}
	if opts.Epsilon == 0 {
		opts.Epsilon = 1e-6 / float64(g.Links()+g.Nodes())
	}
	result, err := proximity.Walk(ctx, g, start, opts)
	report.ErrorBound = result.Residual
	return slices.DeleteFunc(result.Matches, func(m proximity.Match) bool { return m.Node == start }), err
}
