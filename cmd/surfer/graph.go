package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/surfer/surfer/internal/catalog"
	"github.com/surfer/surfer/internal/nodelist"
	"github.com/surfer/surfer/internal/output"
	"github.com/surfer/surfer/internal/spell"
	"github.com/surfer/surfer/linkgraph"
)

// A graphSource is the flags that say which graph a command works on.
type graphSource struct {
	app            *app
	cmd            *cobra.Command
	path           string // of a graph file; empty for the crawl
	format, header string
	read           linkgraph.ReadOptions
	byHost         bool
	menus          bool // on a crawl, count the links in menus too
}

// graphFlags adds the flags that every graph command has.
func (a *app) graphFlags(cmd *cobra.Command) *graphSource {
	s := &graphSource{app: a, cmd: cmd, menus: true}
	flags := cmd.Flags()
	flags.StringVar(&s.path, "graph", "", "use the edge list, adjacency list, GML or Matrix Market `FILE` instead of the crawl; - is standard input")
	choiceFlag(cmd, &s.format, "graph-format", "whether a row of the file is one link, or a source and all its targets", "auto", "edges", "adjacency")
	choiceFlag(cmd, &s.header, "graph-header", "whether the file starts with a header row", "auto", "yes", "no")
	flags.BoolVar(&s.read.Weighted, "weighted", false, "read the weights of links, and add up repeated links")
	flags.BoolVar(&s.read.Undirected, "undirected", false, "make each link go both ways")
	flags.BoolVar(&s.byHost, "by-host", false, "merge the pages of each host into one node")
	return s
}

func (s *graphSource) readOptions() linkgraph.ReadOptions {
	opts := s.read
	opts.Format, opts.Header = strings.TrimPrefix(s.format, "auto"), strings.TrimPrefix(s.header, "auto")
	opts.Log = s.app.console.Logger()
	return opts
}

// A namedGraph is a graph, and what is known of its nodes besides their names.
type namedGraph struct {
	*linkgraph.Graph
	app     *app
	catalog *catalog.Catalog // nil for a graph file
	byHost  bool
}

// with loads the graph and calls use with it.
func (s *graphSource) with(use func(*namedGraph) error) error {
	g := &namedGraph{app: s.app, byHost: s.byHost}
	finish := func() error {
		if s.byHost {
			g.Graph = g.ByHost()
		}
		return use(g)
	}
	if s.path != "" {
		err := s.readFile(func(r io.Reader) (err error) {
			g.Graph, err = linkgraph.Read(r, s.readOptions())
			return err
		})
		if err != nil {
			return err
		}
		return finish()
	}
	return s.app.withCatalog(func(c *catalog.Catalog) (err error) {
		load := c.Graph
		if !s.menus {
			load = c.ContentGraph
		}
		if g.Graph, err = load(); err != nil {
			return err
		}
		if g.catalog = c; s.read.Undirected {
			g.Graph = g.Undirected()
		}
		if s.read.Weighted {
			g.Graph = weighEvenly(g.Graph)
		}
		return finish()
	})
}

// weighEvenly gives each link a weight of 1, so that merging hosts counts the links between them.
func weighEvenly(g *linkgraph.Graph) *linkgraph.Graph {
	var b linkgraph.Builder
	for u := range linkgraph.Node(g.Nodes()) {
		b.Node(g.Name(u))
		for _, v := range g.Out(u) {
			b.WeightedLink(u, v, 1)
		}
	}
	return b.Graph()
}

// readFile calls read with the graph file, and shows its progress.
func (s *graphSource) readFile(read func(io.Reader) error) error {
	ctx := s.cmd.Context()
	r := &progressReader{ctx: ctx, console: s.app.console, name: s.path}
	if s.path == "-" {
		r.name, r.Reader = "standard input", interruptible(ctx, s.cmd.InOrStdin())
	} else {
		f, err := os.Open(s.path)
		if err != nil {
			return fmt.Errorf("%w; give --graph the path of a graph file", err)
		}
		defer f.Close()
		switch info, err := f.Stat(); {
		case err != nil || info.IsDir():
			return fmt.Errorf("%s is a folder; give --graph a file", s.path)
		case info.Mode().IsRegular():
			r.Reader, r.size = f, info.Size()
		default:
			r.Reader = interruptible(ctx, f)
		}
	}
	if err := read(r); err != nil {
		return fmt.Errorf("%s: %w", r.name, err)
	}
	return nil
}

// interruptible returns a reader that stops waiting for a pipe or a terminal when ctx ends.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	out, in := io.Pipe()
	context.AfterFunc(ctx, func() { in.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(in, r)
		in.CloseWithError(err)
	}()
	return out
}

type progressReader struct {
	io.Reader
	ctx        context.Context
	console    *output.Console
	name       string
	done, size int64
}

func (r *progressReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.Reader.Read(p)
	r.done += int64(n)
	r.console.Progress(int(r.done>>10), int(r.size>>10), "Reading %s: %s", r.name, output.Bytes(r.done))
	return n, err
}

// title returns the title of a crawled page, or "".
func (g *namedGraph) title(u linkgraph.Node) string {
	if !g.hasTitles() {
		return ""
	}
	page, _ := g.catalog.NodePage(u) // a title is not worth failing for
	return page.Title
}

func (g *namedGraph) hasTitles() bool { return g.catalog != nil && !g.byHost }

// alias returns the name of the node that a page belongs to, or "".
func (g *namedGraph) alias(name string) string {
	if g.catalog != nil {
		if u, err := g.catalog.FindNode(name); err == nil {
			page, _ := g.catalog.NodePage(u) // FindNode has just read it
			name = page.URL
		}
	}
	if g.byHost {
		return linkgraph.Host(name)
	}
	return name
}

// find returns the node that a user means by name.
func (g *namedGraph) find(name string) (linkgraph.Node, error) {
	for _, spelling := range []string{name, g.alias(strings.TrimSpace(name))} {
		if u, ok := g.Lookup(spelling); ok {
			return u, nil
		}
	}
	var nearest []string
	if g.hasTitles() {
		if _, err := g.catalog.FindNode(name); err != nil && !errors.Is(err, catalog.ErrUnknown) {
			return 0, err
		}
		nearest = g.catalog.Nearest(name)
	} else {
		nearest = spell.Nearest(name, func(yield func(string) bool) {
			for u := linkgraph.Node(0); int(u) < g.Nodes() && yield(g.Name(u)); u++ {
			}
		}, 3)
	}
	return 0, fmt.Errorf("%q is not in the graph; the closest names are %s", name, quoteSome(nearest))
}

// nodeList returns the weights of the nodes listed in a file.
func (g *namedGraph) nodeList(path string) (map[linkgraph.Node]float64, error) {
	list, err := nodelist.Read(path)
	if err != nil {
		return nil, err
	}
	weights, missing := list.Resolve(g.alias).Match(g.Graph)
	return weights, g.app.checkNodeList(path, len(weights) > 0, missing)
}

// checkNodeList warns of the names that are not in the graph, and fails if none was found.
func (a *app) checkNodeList(path string, found bool, missing []string) error {
	switch {
	case !found && len(missing) == 0:
		return fmt.Errorf("%s lists no node with a weight above 0; write a name, URL or host pattern on each line", path)
	case !found:
		return fmt.Errorf("%s: none of its nodes is in the graph (%s); \"surfer rank\" shows how nodes are named", path, quoteSome(missing))
	case len(missing) > 0:
		a.console.Notef("warning: %s: not in the graph: %s", path, quoteSome(missing))
	}
	return nil
}

// trusted returns the nodes listed in --trusted, or else those that the crawl
// was indexed with. For a graph file without a list it returns nil.
func (g *namedGraph) trusted() (map[linkgraph.Node]float64, error) {
	if path := g.app.config.Rank.Trusted; path != "" {
		return g.nodeList(path)
	}
	if g.catalog == nil {
		return nil, nil
	}
	scores, err := g.catalog.Scores()
	if err != nil || !g.byHost {
		return scores.Teleport(), err
	}
	pages, err := g.catalog.Graph()
	if err != nil {
		return nil, err
	}
	hosts := map[linkgraph.Node]float64{}
	for u, weight := range scores.Trusted {
		if host, ok := g.Lookup(linkgraph.Host(pages.Name(linkgraph.Node(u)))); ok && weight > 0 {
			hosts[host] += weight
		}
	}
	return hosts, nil
}

func quoteSome(names []string) string {
	const most = 20
	var quoted []string
	for _, name := range first(names, most) {
		quoted = append(quoted, fmt.Sprintf("%q", name))
	}
	if len(names) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(quoted, ", ")
}
