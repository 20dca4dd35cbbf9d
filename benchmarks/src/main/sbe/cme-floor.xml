<?xml version="1.0" encoding="UTF-8"?>
<!-- The fields of MDP 3.0 that the CME handler reads, for the benchmark's simulated packets and its floor. -->
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="io.levelwire.benchmarks.venue.mdp"
                   id="1" version="9" byteOrder="littleEndian" headerType="mdpHeader">
  <types>
    <composite name="mdpHeader">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <composite name="entryCount">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint8"/>
    </composite>
    <composite name="orderCount">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint8" offset="7"/>
    </composite>
  </types>
  <sbe:message name="MdpBook" id="46" blockLength="11">
    <field name="time" id="1" type="uint64"/>
    <field name="eventFlags" id="2" type="uint8"/>
    <group name="entries" id="3" dimensionType="entryCount" blockLength="32">
      <field name="price" id="4" type="int64"/>
      <field name="securityId" id="5" type="int32" offset="12"/>
      <field name="rptSeq" id="6" type="uint32"/>
      <field name="level" id="7" type="uint8" offset="24"/>
      <field name="action" id="8" type="uint8"/>
      <field name="side" id="9" type="char"/>
    </group>
    <group name="orders" id="10" dimensionType="orderCount" blockLength="24">
      <field name="orderId" id="11" type="uint64"/>
    </group>
  </sbe:message>
  <sbe:message name="MdpTrade" id="48" blockLength="11">
    <field name="time" id="1" type="uint64"/>
    <field name="eventFlags" id="2" type="uint8"/>
    <group name="entries" id="3" dimensionType="entryCount" blockLength="32">
      <field name="price" id="4" type="int64"/>
      <field name="size" id="12" type="int32"/>
      <field name="securityId" id="5" type="int32"/>
      <field name="rptSeq" id="6" type="uint32"/>
      <field name="action" id="8" type="uint8" offset="25"/>
    </group>
    <group name="orders" id="10" dimensionType="orderCount" blockLength="16">
      <field name="orderId" id="11" type="uint64"/>
    </group>
  </sbe:message>
</sbe:messageSchema>
