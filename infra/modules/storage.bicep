import { roles } from 'roles.bicep'

param name string
param location string
param sku string
param appPrincipalId string
param operatorPrincipalIds string[]

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: name
  location: location
  kind: 'StorageV2'
  sku: { name: sku }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    defaultToOAuthAuthentication: true
    supportsHttpsTrafficOnly: true
    minimumTlsVersion: 'TLS1_2'
  }

  // Soft delete and versions stay off, so that an erased participant is gone at once.
  resource blobs 'blobServices' = {
    name: 'default'
    properties: {
      // Lets the status page, or a vendor's own, use an upload URL. The URL's signature still decides who may write.
      cors: {
        corsRules: [
          {
            allowedOrigins: ['*']
            allowedMethods: ['PUT']
            allowedHeaders: ['*']
            exposedHeaders: ['x-ms-error-code']
            maxAgeInSeconds: 3600
          }
        ]
      }
    }

    resource recordings 'containers' = {
      name: 'recordings'
    }

    resource packages 'containers' = {
      name: 'deployments'
    }
  }
}

// The blob trigger asks for the owner role. At the account's scope it also grants the user-delegation keys that sign upload URLs.
resource appRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in [roles.storageBlobDataOwner, roles.storageQueueDataContributor, roles.storageTableDataContributor]: {
    scope: account
    name: guid(account.id, appPrincipalId, role)
    properties: {
      principalId: appPrincipalId
      principalType: 'ServicePrincipal'
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]

var operatorRoleIds = [roles.storageBlobDataContributor, roles.storageQueueDataContributor, roles.storageTableDataContributor]
var operatorGrants = flatten(map(operatorPrincipalIds, principal => map(operatorRoleIds, role => { principal: principal, role: role })))

resource operatorRoles 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for grant in operatorGrants: {
    scope: account
    name: guid(account.id, grant.principal, grant.role)
    properties: {
      principalId: grant.principal
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', grant.role)
    }
  }
]

output name string = account.name
output blobEndpoint string = account.properties.primaryEndpoints.blob
output queueEndpoint string = account.properties.primaryEndpoints.queue
output tableEndpoint string = account.properties.primaryEndpoints.table
output packageContainerUrl string = '${account.properties.primaryEndpoints.blob}${account::blobs::packages.name}'
