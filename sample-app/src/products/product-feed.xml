<?xml version="1.0" encoding="UTF-8"?>
<jmapper xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:noNamespaceSchemaLocation="../../../jmapper.xsd">
  <class name="ProductFeedItem">
    <attribute name="code">
      <value name="sku"/>
    </attribute>
    <attribute name="title">
      <value name="name"/>
    </attribute>
    <attribute name="price"/>
    <conversion name="withCurrency" from="price" to="price">
      return Number(${source}).toFixed(2) + " EUR";
    </conversion>
  </class>
</jmapper>
