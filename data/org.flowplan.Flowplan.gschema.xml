<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <schema id="org.flowplan.Flowplan" path="/org/flowplan/Flowplan/">
    <key name="window-state" type="(iibi)">
      <default>(1280, 720, false, 372)</default>
      <summary>The window’s width and height, whether it is maximized, and the chart’s height</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>The addresses of recent plans, newest first</summary>
    </key>
    <key name="chart-view" type="s">
      <choices>
        <choice value="machines"/>
        <choice value="jobs"/>
      </choices>
      <default>"machines"</default>
      <summary>What the chart’s rows are</summary>
    </key>
    <key name="chart-colour" type="s">
      <choices>
        <choice value="job"/>
        <choice value="family"/>
        <choice value="lateness"/>
      </choices>
      <default>"job"</default>
      <summary>What the chart’s colours mean</summary>
    </key>
    <key name="chart-folded" type="b">
      <default>true</default>
      <summary>Whether off-shift time is left out of the chart</summary>
    </key>
    <key name="chart-critical" type="b">
      <default>false</default>
      <summary>Whether the chart shows the critical path</summary>
    </key>
    <key name="paper" type="s">
      <choices>
        <choice value="a4"/>
        <choice value="a3"/>
        <choice value="letter"/>
      </choices>
      <default>"a4"</default>
      <summary>The paper of exports</summary>
    </key>
    <key name="list-columns" type="as">
      <default>[]</default>
      <summary>The headings of the carried columns that go on the machines’ lists</summary>
    </key>
    <key name="usual-shifts" type="s">
      <default>"Mon-Fri 06:00-14:00"</default>
      <summary>The shifts that are proposed for a newly imported list; empty for round the clock</summary>
    </key>
    <key name="mappings" type="a(siiiiiia{ss})">
      <default>[]</default>
      <summary>Choices that an earlier release remembered, by a checksum of the file’s headings. They are only read.</summary>
    </key>
    <key name="recent-mappings" type="s">
      <default>''</default>
      <summary>The mappings that were last confirmed in the import preview, as the text of a mapping file</summary>
    </key>
  </schema>
</schemalist>
