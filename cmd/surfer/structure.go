package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/surfer/surfer/internal/output"
	"github.com/surfer/surfer/linkgraph"
)

// What related, community and cores share.

// contentFlags is graphFlags for a command that leaves out a crawl's menus unless asked.
func (a *app) contentFlags(cmd *cobra.Command) *graphSource {
	s := a.graphFlags(cmd)
	cmd.Flags().BoolVar(&s.menus, "menus", false, "on a crawl, count the links in menus and site-wide indexes too")
	return s
}

// menusHint is a sentence to add when nothing was found, if menus were left out.
func (g *namedGraph) menusHint() string {
	if g.catalog == nil || g.Links() == g.catalog.Summary.Links {
		return ""
	}
	return " On a crawl, links in menus count only with --menus."
}

// A fraction is a flag for a number between two bounds.
type fraction struct {
	value       *float64
	least, most float64
}

func (f fraction) Set(text string) (err error) {
	if *f.value, err = strconv.ParseFloat(text, 64); err != nil || !(*f.value >= f.least && *f.value <= f.most) {
		return fmt.Errorf("use a number from %v to %v", f.least, f.most)
	}
	return nil
}

func (f fraction) String() string { return fmt.Sprint(*f.value) }
func (f fraction) Type() string   { return "float" }

// walkFlags adds the flags of a local random walk.
func walkFlags(cmd *cobra.Command, damping *float64, usualDamping float64, epsilon *float64, usualEpsilon string) {
	*damping = usualDamping
	cmd.Flags().Var(fraction{damping, 0.0001, 0.9999}, "damping", "the chance that the walk goes on and does not restart")
	cmd.Flags().Var(fraction{epsilon, 1e-18, 0.5}, "epsilon", "the walk's error for each link; larger is quicker and more local (default: "+usualEpsilon+")")
}

// withTitle returns the columns, and one for the title if nodes have titles.
func (g *namedGraph) withTitle(columns ...string) []string {
	if g.hasTitles() {
		return append(columns, "title")
	}
	return columns
}

func (g *namedGraph) names(nodes []linkgraph.Node) []string {
	names := make([]string, len(nodes))
	for i, u := range nodes {
		names[i] = g.Name(u)
	}
	return names
}

// listNodes prints up to most nodes, a line each; 0 is all.
func (a *app) listNodes(g *namedGraph, indent string, nodes []linkgraph.Node, most int) {
	shown := first(nodes, most)
	width := 0
	for _, u := range shown {
		width = max(width, len([]rune(g.Name(u))))
	}
	for _, u := range shown {
		if title := g.title(u); title != "" {
			a.out.Linef("%s%-*s  %s", indent, min(width, 100), g.Name(u), a.out.Style(output.Dim, title))
		} else {
			a.out.Linef("%s%s", indent, g.Name(u))
		}
	}
	if more := len(nodes) - len(shown); more > 0 {
		a.out.Linef("%s%s", indent, a.out.Style(output.Dim, "and "+output.Number(more)+" more"))
	}
}
