<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-flowplan+json">
    <comment>Flowplan plan</comment>
    <comment xml:lang="de">Flowplan-Plan</comment>
    <comment xml:lang="th">แผนงาน Flowplan</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.flowplan.Flowplan"/>
    <glob pattern="*.flowplan"/>
    <magic priority="60">
      <match type="string" offset="0" value="{&quot;format&quot;: &quot;flowplan&quot;"/>
    </magic>
  </mime-type>
</mime-info>
