<?xml version="1.0" encoding="utf-8"?>
<!-- Open-PSA. The top event's probability is the unreliability. To make claims about it, write a
     model file whose [system] has kind = "fault-tree" and files = ["this file"]. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-flow">
      <or>
        <basic-event name="power-lost"/>
        <and><basic-event name="pump-a-fails"/><basic-event name="pump-b-fails"/></and>
      </or>
    </define-gate>
    <define-basic-event name="power-lost"><float value="1e-4"/></define-basic-event>
    <define-basic-event name="pump-a-fails"><float value="0.01"/></define-basic-event>
    <define-basic-event name="pump-b-fails"><float value="0.01"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>
