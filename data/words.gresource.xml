<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/flowplan/Flowplan">
    <file>header-words.ini</file>
  </gresource>
</gresources>
