#include "tests/formats/files.h"

#define KEYS                                                                                                           \
  "<graphml><key id='l' attr.name='label'/><key id='w' for='edge' attr.name='w' "                                      \
  "attr.type='long'><default>1</default></key><key id='z' for='node' attr.name='zip' attr.type='string'/>\n"

TEST (keys_give_types_labels_and_defaults)
{
  CHECK_SAMPLES ({ "g.graphml",
                   KEYS "<graph edgedefault='directed'><node id='a'><data key='l'>P</data><data "
                        "key='z'>12</data></node><edge source='a' target='b'><data key='l'>k</data><data key='w'> "
                        "9007199254740993 </data></edge><edge source='b' target='a'/></graph></graphml>",
                   "a id='a' label='P' zip='12'; a>k>b w=9007199254740993; b>g>a w=1" },
                 { "g.xml",
                   "<graphml><graph><node id='a'><graph><node id='b'/><edge source='b' target='a' "
                   "id='7'/></graph></node></graph></graphml>",
                   "a id='a'; b id='b'; b>g>a id=7" });
}

TEST (an_undirected_edge_leads_both_ways)
{
  const char *text = "<graphml><graph edgedefault='undirected'><edge source='a' target='b'/><edge source='b' "
                     "target='c' directed='true'/></graph></graphml>";

  CHECK_SAMPLES ({ "g.graphml", text, "a>g>b; b>g>a; b>g>c", "graphml.both-ways" },
                 { "g.graphml", text, "a>g>b; b>g>c", NULL, "graphml.both-ways=false" });
}

TEST (faults_name_their_line)
{
  CHECK_SAMPLES ({ "g.graphml", KEYS "<graph><edge source='a'/></graph></graphml>", NULL, "has no `target`" },
                 { "g.graphml", KEYS "<graph><node id='a'><data key='w'>1</data></node></graph></graphml>", NULL,
                   "not declared for nodes" },
                 { "g.graphml",
                   KEYS "<graph><edge source='a' target='b'><data key='w'>x</data></edge></graph></graphml>", NULL,
                   "g.graphml:2:" },
                 { "g.graphml", KEYS "<graph><hyperedge/></graph></graphml>", NULL, "<hyperedge> is not supported" },
                 { "g.graphml", KEYS "<graph><node id='a'>", NULL, "g.graphml:2" });
}
