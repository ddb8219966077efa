package linkgraph

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"
)

func TestTransforms(t *testing.T) {
	g := mustRead(t, "http://A/1 a/2 1\na/2 b:80/x 2\nhttp://A/1 b:80/x 3\nb:80/x b:80/x 4\n", ReadOptions{Weighted: true})
	for _, c := range []struct {
		got  *Graph
		want string
	}{
		{g.Reverse(), "a/2>http://A/1=1|b:80/x>a/2=2|b:80/x>b:80/x=4|b:80/x>http://A/1=3"},
		{g.Reverse().Reverse(), describe(g)},
		{g.Undirected(), "a/2>b:80/x|a/2>http://A/1|b:80/x>a/2|b:80/x>http://A/1|http://A/1>a/2|http://A/1>b:80/x"},
		{g.ByHost(), "a>b:80=5"},
		{g.Subgraph(func(u Node) bool { return u > 0 }), "a/2>b:80/x=2|b:80/x>b:80/x=4"},
	} {
		if got := describe(c.got); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestBuilderTakesALinkBeforeItsNodes(t *testing.T) {
	var b Builder
	b.Link(b.Node("a"), 1)
	b.Node("b")
	if got := describe(b.Graph()); got != "a>b" {
		t.Errorf("got %s", got)
	}
}

func TestBuilderRefusesUnknownNodes(t *testing.T) {
	for _, link := range [][2]Node{{0, 1}, {1, 0}} {
		func() {
			defer func() { recover() }()
			var b Builder
			b.Node("only")
			b.Link(link[0], link[1])
			b.Graph()
			t.Errorf("the link %v was accepted", link)
		}()
	}
}

func TestFromRowsChecks(t *testing.T) {
	for _, c := range []struct {
		offsets []int
		targets []Node
	}{{[]int{0, 1}, []Node{0}}, {[]int{0, 2, 1}, []Node{0}}, {[]int{0, 1, 1}, []Node{2}}, {[]int{0, 2, 2}, []Node{1, 1}}} {
		if _, err := FromRows([]string{"a", "b"}, c.offsets, c.targets); err == nil {
			t.Errorf("%v was accepted", c)
		}
	}
}

func TestWrite(t *testing.T) {
	var b Builder
	b.WeightedLink(b.Node("source"), b.Node(`#"<target>`), 0.5)
	b.Node("=alone")
	g, scores := b.Graph(), Scores{"pagerank", []float64{0.25, 0.75, 1e-9}}
	write := func(format string) string {
		var out strings.Builder
		if err := Write(&out, g, format, scores); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	if got := describe(mustRead(t, write("tsv"), ReadOptions{Weighted: true})); got != describe(g) {
		t.Errorf("TSV reads back as %s", got)
	}
	if got := write("csv"); got != "source,target,weight,source_pagerank,target_pagerank\n"+
		`source,"#""<target>",0.5,0.25,0.75`+"\n'=alone,,,1e-09,\n" {
		t.Errorf("CSV is\n%s", got)
	}
	if got := write("dot"); !strings.Contains(got, `"source" -> "#\"<target>" [weight="0.5"];`) || !strings.Contains(got, `"=alone" [pagerank="1e-09"];`) {
		t.Errorf("DOT is\n%s", got)
	}
	var doc struct {
		Nodes []string `xml:"graph>node>data"`
		Edges []string `xml:"graph>edge>data"`
	}
	err := xml.Unmarshal([]byte(write("graphml")), &doc)
	if err != nil || !slices.Equal(append(doc.Nodes, doc.Edges...), []string{"source", "0.25", `#"<target>`, "0.75", "=alone", "1e-09", "0.5"}) {
		t.Errorf("GraphML has %q, error %v", doc, err)
	}
}
