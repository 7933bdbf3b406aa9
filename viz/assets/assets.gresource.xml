<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/">
    <file>base.css</file>
    <file>report.css</file>
    <file>report.js</file>
    <file>estimates.js</file>
    <file>explorer.css</file>
    <file>dom.js</file>
    <file>viewer.js</file>
    <file>steps.js</file>
    <file>landscape.js</file>
    <file>group.js</file>
    <file>memo.js</file>
    <file>plans.js</file>
    <file>chart.js</file>
    <file>wavefront.js</file>
    <file>diagram.js</file>
    <file>explorer.js</file>
  </gresource>
</gresources>
