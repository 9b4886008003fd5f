import { roles } from 'roles.bicep'

param name string
param location string
param appPrincipalId string
param senderPrincipalIds string[]

// Standard keeps events for seven days, against Basic's one: that is how long the consumer may be down without loss.
resource namespace 'Microsoft.EventHub/namespaces@2024-01-01' = {
  name: name
  location: location
  sku: { name: 'Standard', tier: 'Standard', capacity: 1 }
  properties: {
    disableLocalAuth: true
    minimumTlsVersion: '1.2'
  }

  resource hub 'eventhubs' = {
    name: 'packets'
    properties: {
      partitionCount: 4
      messageRetentionInDays: 7
    }

    resource consumers 'consumergroups' = {
      name: 'gaitfunctions'
    }
  }
}

resource receiver 'Microsoft.Authorization/roleAssignments@2022-04-01' = {
  scope: namespace::hub
  name: guid(namespace::hub.id, appPrincipalId, roles.eventHubsDataReceiver)
  properties: {
    principalId: appPrincipalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.eventHubsDataReceiver)
  }
}

resource senders 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for principalId in senderPrincipalIds: {
    scope: namespace::hub
    name: guid(namespace::hub.id, principalId, roles.eventHubsDataSender)
    properties: {
      principalId: principalId
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.eventHubsDataSender)
    }
  }
]

output hostName string = parseUri(namespace.properties.serviceBusEndpoint).host
output hubName string = namespace::hub.name
output consumerGroup string = namespace::hub::consumers.name
