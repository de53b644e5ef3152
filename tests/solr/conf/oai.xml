<?xml version="1.0" encoding="UTF-8"?>
<!-- The fields of DSpace's oai core that tie an item's id to its handle. -->
<schema name="oai" version="1.6">
  <fieldType name="string" class="solr.StrField" sortMissingLast="true"/>
  <fieldType name="boolean" class="solr.BoolField"/>
  <fieldType name="date" class="solr.DatePointField" docValues="true"/>

  <field name="item.id" type="string"/>
  <field name="item.handle" type="string" required="true"/>
  <field name="item.deleted" type="boolean"/>
  <field name="item.lastmodified" type="date"/>

  <uniqueKey>item.handle</uniqueKey>
</schema>
