metadata description = 'Sends new recordings to the blob trigger. Deployed after the code, because Event Grid calls the endpoint to validate it.'

@description('The appName output of main.bicep.')
param appName string

@description('The storageAccount output of main.bicep.')
param storageAccount string

@description('The region of the storage account.')
param location string = resourceGroup().location

var triggerFunction = 'RecordingUploaded'

resource app 'Microsoft.Web/sites@2024-11-01' existing = {
  name: appName
}

resource storage 'Microsoft.Storage/storageAccounts@2025-01-01' existing = {
  name: storageAccount
}

resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' = {
  name: storageAccount
  location: location
  properties: {
    source: storage.id
    topicType: 'Microsoft.Storage.StorageAccounts'
  }
}

resource uploads 'Microsoft.EventGrid/systemTopics/eventSubscriptions@2025-02-15' = {
  parent: topic
  name: 'recordings'
  properties: {
    eventDeliverySchema: 'EventGridSchema'
    filter: {
      includedEventTypes: ['Microsoft.Storage.BlobCreated']
      subjectBeginsWith: '/blobServices/default/containers/recordings/'
    }
    destination: {
      endpointType: 'WebHook'
      properties: {
        // The host's blob webhook admits only this key, which the host itself makes.
        endpointUrl: 'https://${app.properties.defaultHostName}/runtime/webhooks/blobs?functionName=Host.Functions.${triggerFunction}&code=${listKeys('${app.id}/host/default', app.apiVersion).systemKeys.blobs_extension}'
      }
    }
  }
}
