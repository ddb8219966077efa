package linkgraph

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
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

func TestNodeList(t *testing.T) {
	var b Builder
	for _, name := range []string{
		"Apollo 11", "Apollo", "7", "a, b", "https://cs.mit.edu/", "https://cs.mit.edu/a", "http://mit.edu:8080/x", "https://edu.com/",
	} {
		b.Node(name)
	}
	g := b.Graph()
	for lines, want := range map[string]string{
		"Apollo 11\n# none\n\n":         "map[0:1] []",
		"Apollo 12\nApollo 11\t2":       "map[0:2 1:12] []",
		"node,weight\n7,0.5\n7;1,5":     "map[2:2] []",
		"007\n7 0":                      "map[] [007]",
		"\"a, b\",3\na, b # again":      "map[3:4] []",
		"*.edu 2":                       "map[4:2 5:2 6:2] []",
		"*.MIT.edu\n*.org":              "map[4:1 5:1] [*.org]",
		"mit.edu":                       "map[6:1] []",
		"http://CS.mit.edu":             "map[4:1] []",
		"cs.mit.edu/a/":                 "map[5:1] []",
		"https://cs.mit.edu/*":          "map[4:1 5:1] []",
		"moved 3\nhttps://cs.mit.edu/b": "map[5:3] [https://cs.mit.edu/b]",
	} {
		list := ParseNodeList(strings.Split(lines, "\n")).Resolve(func(name string) string {
			return map[string]string{"moved": "https://cs.mit.edu/a"}[name]
		})
		if got := fmt.Sprint(list.Match(g)); got != want {
			t.Errorf("%q matches %s, want %s", lines, got, want)
		}
	}

	path := filepath.Join(t.TempDir(), "list")
	os.WriteFile(path, []byte("a 1\r\nb -2\r\n"), 0o666)
	if _, err := ReadNodeList(path); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("a negative weight gives %v", err)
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
