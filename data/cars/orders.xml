<!-- A car as built. Each element names the element of design.xml that describes it, and inherits its attributes. -->
<part id="car" meta="o1">
  <part id="body" meta="o2"><prop id="paint" meta="o5" value="red"/></part>
  <part id="engine" meta="o3"><prop id="serial" meta="o6" value="E-17"/></part>
  <part id="seats" meta="o4"><prop id="cover" meta="o7" value="leather"/></part>
</part>
